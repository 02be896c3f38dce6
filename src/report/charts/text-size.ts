// The size of a chart's text, worked out with no browser. The widths are upper bounds for DejaVu Sans, which is the
// widest font that a reader is likely to have, so a text that fits here fits in Helvetica too.

export const FONT_SIZE = 12;
/** Firefox gives a line of text a box that is up to this high. */
export const LINE_HEIGHT = 17;

/** As shares of the font's size. The first pattern that matches a character gives its width. */
const WIDTHS: [characters: RegExp, width: number][] = [
  [/[ijl']/, 0.28],
  [/[ ,.:;IJ/|\\]/, 0.34],
  [/[frt()[\]!-]/, 0.42],
  [/[csz"*_?]/, 0.54],
  [/[mMW%@]/, 1],
  [/[w+=<>#&^~±−]/, 0.84],
  [/[A-Z]/, 0.79],
  [/[ -~]/, 0.64],
];
const OTHER_WIDTH = 1.05;

export function textWidth(text: string): number {
  let width = 0;
  for (const character of text) width += WIDTHS.find(([pattern]) => pattern.test(character))?.[1] ?? OTHER_WIDTH;
  return FONT_SIZE * width;
}

/** Breaks a text into lines of at most this width: after spaces and punctuation, or else within a word. */
export function wrapped(text: string, width: number): string[] {
  const words = text.split(/(?<=[ _-])|(?<=[a-z][,./])(?=[a-z])/i);
  const parts = words.flatMap((word) => (textWidth(word.trimEnd()) > width ? [...word] : word));
  const lines = [""];
  for (const part of parts) {
    const last = lines.length - 1;
    if (lines[last] !== "" && textWidth((lines[last] + part).trimEnd()) > width) lines.push(part);
    else lines[last] += part;
  }
  return lines.map((line) => line.trim());
}

export const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);

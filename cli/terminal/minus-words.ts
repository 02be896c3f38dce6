// The parser would take a speed such as -90km/h, or an id such as -5km, for a row of one-letter flags.

/** No word of a command line can contain this character, so it is safe as a marker. */
const MASK = "\0";

/** Hides the minus of each word that is no flag: one that goes on with a number, a node's id, or any after `--`. */
export function masked(words: readonly string[]): string[] {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const isValue = (word: string): boolean => (words[0] === "inspect" ? /^-(?!-|h$)/ : /^-[\d.]/).test(word);
  return words.flatMap((word, index) => {
    if (index === end) return [];
    return (index > end ? word.startsWith("-") : isValue(word)) ? MASK + word : word;
  });
}

export function unmasked<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(unmasked) as Value;
  return typeof value === "string" ? (value.replaceAll(MASK, "") as Value) : value;
}

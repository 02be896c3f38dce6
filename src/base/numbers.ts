// Numbers as people read them, on the terminal and in reports.

export function count(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(value: number, noun: string, plural = `${noun}s`): string {
  return `${count(value)} ${value === 1 ? noun : plural}`;
}

/** Never rounds a share that is neither none nor all to 0% or 100%. */
export function percent(part: number, whole: number): string {
  const value = whole > 0 ? (100 * part) / whole : 0;
  if (value > 0 && value < 0.1) return "<0.1%";
  if (value > 99.9 && value < 100) return ">99.9%";
  return `${Number(value.toFixed(1))}%`;
}

/** At most `digits` decimals, and no trailing zeros. */
export function decimal(value: number, digits = 2): string {
  return String(Number(value.toFixed(digits)));
}

export function bytes(size: number): string {
  const power = Math.max(0, Math.min(3, Math.floor(Math.log2(size) / 10)));
  return `${decimal(size / 1024 ** power, 1)} ${["B", "KiB", "MiB", "GiB"][power]}`;
}

export function metres(length: number): string {
  return length >= 1000 ? `${decimal(length / 1000)} km` : `${decimal(length, 0)} m`;
}

export function roughly(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${decimal(seconds / 3600, 1)} h`;
}

export function bar(share: number, width: number): string {
  const filled = Math.floor(share * width);
  return "█".repeat(filled) + "░".repeat(width - filled);
}

/** `digits` significant digits, with the zeros that show them, but never fewer than the whole part has. */
export function significant(value: number, digits = 4): string {
  if (value === 0) return "0";
  const decimals = Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(value))));
  return decimals > 6 || Math.abs(value) >= 1e21 ? value.toExponential(1) : value.toFixed(decimals);
}

/** The first five of these names, for a sentence. */
export function firstFew(names: readonly string[]): string {
  return names.slice(0, 5).join(", ") + (names.length > 5 ? " and more" : "");
}

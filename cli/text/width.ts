// Stands in for the package string-width in the command's bundle. Every character of the help is one column wide.
export default function width(text: string): number {
  return text.length;
}

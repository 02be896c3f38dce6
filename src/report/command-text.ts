import { quoted } from "../base/shell-word.js";
import { withoutFolders } from "../system/paths.js";

export function commandText(words: readonly string[] | null): string {
  return words
    ? ["twohop", ...words.map((word) => quoted(withoutFolders(word)))].join(" ")
    : "sweep() of the package twohop";
}

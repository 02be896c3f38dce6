/** Masks the credentials of every Redis URL in a text. */
export function withoutPasswords(text: string): string {
  return text
    .replace(/(rediss?:\/\/)[^\s"]*@/gi, "$1***@")
    .replace(/(rediss?:\/\/[^\s"]*[?&]password=)[^\s"&]*/gi, "$1***");
}

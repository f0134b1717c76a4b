/** The text of a user's file, with Unix line ends. `file` names it in messages. */
export function decodeText(bytes: Uint8Array, _file: string): string {
  return new TextDecoder().decode(bytes).replace(/\r\n?/g, '\n');
}

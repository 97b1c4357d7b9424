/** A byte-order mark stays, and what is not UTF-8 becomes the replacement character. */
const lenientUtf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

export function textOf(bytes: Uint8Array): string {
  return lenientUtf8.decode(bytes);
}

/** Nothing if the bytes are not UTF-8. */
export function utf8TextOf(bytes: Uint8Array): string | undefined {
  const text = textOf(bytes);
  try {
    // The replacement character may stand in the text itself.
    if (text.includes('\ufffd')) strictUtf8.decode(bytes);
    return text;
  } catch {
    return undefined;
  }
}

/** A character for each byte. */
export function latin1Of(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

export function joinBytes(chunks: Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

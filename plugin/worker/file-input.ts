/** A download or a file. `name` is what messages call it. */
export type FileInput = { name: string } & ({ url: string } | { blob: Blob });

/** `fallbackName` is for a Blob, and for a data URL, which is too long to quote. */
export function fileInputOf(file: string | Blob, fallbackName: string): FileInput {
  if (typeof file === 'string') return { name: file.startsWith('data:') ? fallbackName : file, url: file };
  return { name: (file as File).name || fallbackName, blob: file };
}

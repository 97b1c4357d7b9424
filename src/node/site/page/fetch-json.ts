/** Never from a cache without asking, as a map may have been published anew. */
export async function fetchJson(url: string, signal?: AbortSignal) {
  const response = await fetch(url, { cache: 'no-cache', signal });
  if (!response.ok) throw new Error(`${url} was answered with status ${response.status}.`);
  return response.json().catch((error) => {
    throw new Error(`${url} is not JSON: ${error.message}`);
  });
}

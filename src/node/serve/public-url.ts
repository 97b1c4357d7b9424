import { isPath, withoutFinalSlash } from './options.ts';

export const FORWARDING_HEADERS = 'X-Forwarded-Proto, X-Forwarded-Host, X-Forwarded-Prefix';

/** The URL at which the client reached the handler, with no final slash. What is malformed in a header is ignored. */
export function publicUrlOf(request: Request, mountPath: string, configured?: string): string {
  // In a chain of proxies, the first value is the client's.
  const forwarded = (name: string): string => request.headers.get(`X-Forwarded-${name}`)?.split(',')[0].trim() ?? '';
  const [scheme, host, prefix] = ['Proto', 'Host', 'Prefix'].map(forwarded);
  const own = new URL(request.url);
  const protocol = /^https?$/i.test(scheme) ? `${scheme}:` : own.protocol;
  const isHost = /^[\w.:[\]-]+$/.test(host) && URL.canParse(`http://${host}`);
  const path = `${isPath(prefix) ? withoutFinalSlash(prefix) : ''}${mountPath}`;
  return withoutFinalSlash(new URL(configured ?? path, `${protocol}//${isHost ? host : own.host}`).href);
}

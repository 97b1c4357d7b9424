/**
 * Hides the user and password of any URL among the arguments, wherever `text` quotes them. A mistyped flag, or a URL
 * in an input's place, is otherwise echoed whole.
 */
export function hidePasswords(text: string, args: readonly string[] = process.argv): string {
  const secrets = args.flatMap((arg) => /:\/\/(.+@)/s.exec(arg)?.[1] ?? []);
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, '***@'), text);
}

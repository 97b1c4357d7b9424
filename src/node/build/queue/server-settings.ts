const LEAST_VERSION = '6.2';

/** What to warn of in a server's answer to `INFO`. A server that does not tell a setting gets no warning for it. */
export function warningsOfServer(info: string, shownUrl: string): string[] {
  const [policy, version] = ['maxmemory_policy', 'redis_version'].map(
    (name) => new RegExp(`^${name}:([\\w.-]+)`, 'm').exec(info)?.[1],
  );
  const warnings: string[] = [];
  if (policy !== undefined && policy !== 'noeviction') {
    const problem = `Redis at ${shownUrl} may evict keys when its memory is full, as its maxmemory-policy is ${policy}`;
    warnings.push(`${problem}. A build would wait for ever for an evicted job: set maxmemory-policy to noeviction.`);
  }
  if (version !== undefined && version.localeCompare(LEAST_VERSION, 'en', { numeric: true }) < 0) {
    warnings.push(`Redis at ${shownUrl} is version ${version}, on which jobs may fail: use ${LEAST_VERSION} or later.`);
  }
  return warnings;
}

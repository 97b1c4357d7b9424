// The tests start Redis servers of their own, so they need the program. Where it cannot be installed, they fail.
import { execSync, spawnSync } from 'node:child_process';

const succeeds = (program, ...args) => spawnSync(program, args).status === 0;

if (!succeeds('redis-server', '--version')) {
  const isRoot = process.getuid?.() === 0;
  // Only on a CI machine is sudo used unasked.
  if (succeeds('apt-get', '--version') && (isRoot || process.env.CI)) {
    const apt = `${isRoot ? '' : 'sudo -n '}env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120`;
    execSync(`${apt} update; ${apt} install -y --no-install-recommends redis-server`, { stdio: 'inherit' });
  } else {
    console.error(
      'The tests in test/queue/ will fail without Redis: "apt install redis-server" or "brew install redis".',
    );
  }
}

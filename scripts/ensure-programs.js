// The tests start Redis servers and browsers of their own. Where those cannot be installed, the tests fail.
import { execSync, spawnSync } from 'node:child_process';
import { findBrowsers } from '../test/support/find-browsers.js';

const runs = (program) => spawnSync(program, ['--version']).status === 0;

const missing = [
  { debianPackage: 'redis-server', isThere: runs('redis-server'), onMac: 'brew install redis' },
  { debianPackage: 'chromium', isThere: findBrowsers().length > 0, onMac: 'brew install --cask google-chrome' },
].filter(({ isThere }) => !isThere);

const isRoot = process.getuid?.() === 0;
// Only on a CI machine is sudo used unasked.
if (missing.length > 0 && (isRoot || process.env.CI) && runs('apt-get')) {
  const apt = `${isRoot ? '' : 'sudo -n '}env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120`;
  const packages = missing.map(({ debianPackage }) => debianPackage).join(' ');
  execSync(`${apt} update; ${apt} install -y --no-install-recommends ${packages}`, { stdio: 'inherit' });
} else {
  for (const { debianPackage, onMac } of missing) {
    console.error(`Some tests will fail without ${debianPackage}: "apt install ${debianPackage}" or "${onMac}".`);
  }
}

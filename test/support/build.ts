import { execFileSync } from 'node:child_process';

/** Tests start the real bins and runners, so they need a fresh `dist/`. */
export default function setup() {
  execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
}

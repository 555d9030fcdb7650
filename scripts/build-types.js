// Folds the declarations that `tsc` wrote into one file per entry point, with only what its exports need. The rest of
// the core's declarations name Node's types, which a user's project may not have.
import { existsSync, rmSync } from 'node:fs';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';

const emitted = '.cache/types';
const folders = { index: 'api', 'eslint-plugin': 'eslint-plugin', test: 'test-adapter' };

for (const [name, folder] of Object.entries(folders)) {
  const bundle = await rollup({
    input: `${emitted}/${folder}/index.d.ts`,
    plugins: [dts()],
    external: (id) => /^[\w@]/.test(id) && !existsSync(id),
    treeshake: { moduleSideEffects: false },
  });
  await bundle.write({ file: `dist/${name}.d.ts` });
  await bundle.close();
}
rmSync(emitted, { recursive: true });

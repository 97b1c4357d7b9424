// Takes the place of src/core/source/features/expression.ts in the plugin's bundle. See scripts/build.js.

import { DovetileError } from '../../src/core/base/errors.ts';

export function compileFormula(): never {
  throw new DovetileError('BAD_OPTION', "the plugin does not take `set`; use the expression in the map's style");
}

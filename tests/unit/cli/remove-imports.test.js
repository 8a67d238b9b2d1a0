import { expect, test } from 'vitest';
import { removeImports } from '../../../src/cli/prune/remove-imports.ts';
import { parseScript } from '../../../src/shared/parse-script.ts';
import { applyEdits } from '../../../src/shared/text.ts';

// X and Y go; everything else stays.
test.each([
  [`import { X, A, Y, B } from 'm';`, `import { A, B } from 'm';`],
  [`import { A, X, Y } from 'm'`, `import { A } from 'm'`],
  [`import X, { A } from 'm'`, `import { A } from 'm'`],
  [`import A, { X, Y } from 'm'`, `import A from 'm'`],
  [`import A, * as X from 'm'`, `import A from 'm'`],
  [`import X, * as A from 'm'`, `import * as A from 'm'`],
  [`import {\n  X,\n  A,\n  Y,\n} from 'm'`, `import {\n  A,\n} from 'm'`],
  [`import {\n  A, // why\n  X,\n} from 'm'`, `import {\n  A, // why\n} from 'm'`],
  [`import X from 'm'\r\nimport 'a.css'\r\nimport Y from 'n'`, `import 'a.css'`],
  [`import A from 'a'; import X from 'm'; import B from 'b'`, `import A from 'a'; import B from 'b'`],
  [`import A from 'a' // a\nimport X from 'm' // x`, `import A from 'a' // a\n// x`],
  [`import X from 'm' // why\nimport Y from 'n'`, `import X from 'm' // why`],
  [`import X from 'm'\nexport const a = X`, `export const a = X`],
])('%j becomes %j', (value, expected) => {
  const text = `Before\n\n${value}\n\nAfter`;
  const edits = removeImports(
    text,
    { start: 8, value, program: parseScript(value, ['js']) },
    new Set(['X', 'Y']),
  );
  expect(applyEdits(text, edits)).toBe(`Before\n\n${expected}\n\nAfter`);
});

import { expect, test } from 'vitest';
import { readCall } from '../../../src/config-schema/join-calls.ts';

const normalizeOptions = (options) => readCall(options, '/', []);

function messageFor(options) {
  try {
    normalizeOptions(options);
    return 'accepted';
  } catch (error) {
    return error.describe('/');
  }
}

test.each([
  [['./A.astro'], 'autoImport()  Expected an object', 'imports:'],
  [{ import: [] }, "import  There is no option 'import'", "Did you mean 'imports'?"],
  [{ imports: './A.astro' }, 'imports  Expected a list', 'imports: ['],
  [{ imports: ['./A.astro', 7] }, 'imports[1]  Expected a path or an object, but got 7', "'*'"],
  [{ imports: [''] }, 'imports[0]  Expected a string with text', 'Callout'],
  [{ imports: [{ x: true }] }, "imports[0]['x']  Expected a list of exports", "{ 'x': '*' }"],
  [{ imports: [{ x: 'my-ui' }] }, "'my-ui' cannot be a name", "{ 'x': 'MyUi' }"],
  [{ imports: [{ x: ['default'] }] }, "imports[0]['x'][0]", "['default', 'MyDefault']"],
  [{ imports: [{ x: ['*'] }] }, 'the name of one export', "{ 'x': '*' }"],
  [{ imports: [{ x: [['a', 'b', 'c']] }] }, 'an [export, name] pair', "['Picture', 'Photo']"],
  [{ imports: [{ x: [['a', 'b; alert(1)']] }] }, 'cannot be a name', "['a', 'BAlert1']"],
  [{ imports: [{ x: { direct: 'false' } }] }, "imports[0]['x'].direct  Expected true or false", 'no quotes'],
  [{ imports: [{ x: { include: [/a/] } }] }, '.include[0]  Expected a string', 'Arrow*'],
  [{ sets: [{ imports: [] }] }, 'sets[0]  This set has no condition', '`layout`'],
  [{ sets: [{ layouts: 'Blog' }] }, 'sets[0].layouts', "Did you mean 'layout'?"],
  [{ sets: [{ when: true }] }, 'sets[0].when  Expected a function', 'frontmatter'],
  [{ directoryFile: 'a/b.ts' }, 'directoryFile  Expected false', '_components.ts'],
  [{ elements: { Card: 'A' } }, "elements.Card  'Card' is not the name of an element", '`imports`'],
  [{ fences: { js: () => {} } }, "fences.js  Expected a component's name or path", 'Diagram'],
  [{ unknownTags: 'warning' }, 'unknownTags', "'warn'"],
  [
    { imports: [{ kit: '*' }], prefix: 'Ui' },
    "prefix  'prefix' belongs in an entry of `imports`",
    "imports: [{ 'kit': { prefix: 'Ui' } }]",
  ],
  [
    { imports: [{ kit: '*', direct: false }] },
    "'direct' belongs in an entry of `imports`",
    '{ direct: false }',
  ],
  [{ files: 'docs' }, "'files' belongs in one of `sets`", "sets: [{ files: 'docs', imports"],
  [
    { sets: [{ files: 'a', markdown: true }] },
    "sets[0].markdown  'markdown' belongs at the top level",
    'autoImport({ markdown: true })',
  ],
  [{ directives: { ':::tip': 'Tip' } }, "':::tip' cannot be the name of a directive", 'Leave out the colons'],
  [{ alerts: true }, "alerts  Expected a component's name or path", "alerts: 'Callout'"],
  [{ base: 7 }, 'base  Expected a string', 'import.meta.url'],
  [{ base: './nowhere' }, "base  There is no file or folder './nowhere'", 'import.meta.url'],
  [{ provided: ['a b'] }, 'provided[0]', "'AB'"],
])('%j is refused with its path and its cure', (options, problem, cure) => {
  const [headline, hint] = messageFor(options).split('\nHint: ');
  expect(headline).toContain(problem);
  expect(hint).toContain(cure);
});

test('an option set to undefined is left out', () => {
  expect(normalizeOptions({ imports: undefined, sets: undefined, unknownTags: undefined })).toEqual(
    normalizeOptions({}),
  );
});

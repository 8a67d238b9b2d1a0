import { expect, test } from 'vitest';
import { indexTables, packTables } from '../../../src/runtime/page/entry-tables.ts';

const EMPTY = { components: {}, elements: {}, pictures: {}, order: [] };
const entry = (id, filePath, fields) => ({
  collection: 'posts',
  id,
  filePath,
  table: { ...EMPTY, ...fields },
});

test('entries with the same table share it in the bundle, and each finds its own', () => {
  const [box, card] = [{ components: { Box: { module: 0 } } }, { components: { Card: { module: 1 } } }];
  const entries = [entry('a', 'a.md', box), entry('b', 'b.md', card), entry('c', 'c.md', box)];
  const packed = packTables(entries);
  expect(packed.tables).toHaveLength(2);
  const find = indexTables(packed, [], ['posts']);
  expect(entries.map((one) => find(one).table)).toEqual(entries.map(({ table }) => table));
});

test('an entry that is rendered under another id has the islands of all the entries of its file', () => {
  const islands = { Counter: { directive: 'client:load', value: true, parts: [] } };
  const find = indexTables(
    packTables([entry('a', 'log.md', {}), entry('b', 'log.md', { islands })]),
    [],
    ['posts'],
  );
  expect(find({ collection: 'posts', id: 'other', filePath: 'log.md' }).table.islands).toEqual(islands);
});

test.each([0, 1])('and it fails if entry %i of its file has an error', (index) => {
  const error = { message: '<Cart> is not known.', hint: 'Did you mean <Card>?' };
  const entries = [entry('a', 'log.md', {}), entry('b', 'log.md', {})];
  entries[index].error = error;
  const find = indexTables(packTables(entries), [], ['posts']);
  expect(find({ collection: 'posts', id: 'other', filePath: 'log.md' }).error).toEqual(error);
});

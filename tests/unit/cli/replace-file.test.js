import { chmodSync, chownSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { replaceFile } from '../../../src/cli/rewrite/replace-file.ts';
import { scratch } from '../../support/catalog.js';

// Only root can give a file to someone else.
test.runIf(process.getuid?.() === 0).each(['a.md', 'a.mdx'])(
  'a file that is written as %s keeps its owner and its permissions',
  (name) => {
    const root = scratch({ 'a.md': 'old' });
    chownSync(`${root}/a.md`, 1234, 5678);
    chmodSync(`${root}/a.md`, 0o640);
    const renameTo = name === 'a.md' ? undefined : `${root}/${name}`;
    replaceFile({ file: `${root}/a.md`, before: 'old', after: 'new', renameTo });
    expect(readdirSync(root)).toEqual([name]);
    expect(readFileSync(`${root}/${name}`, 'utf8')).toBe('new');
    expect(statSync(`${root}/${name}`)).toMatchObject({ uid: 1234, gid: 5678, mode: 0o100640 });
  },
);

import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { openSite, type OpenSite, type SiteLocation } from '../open-site.ts';
import { removeAtExit } from '../temporary.ts';

/** Opens a site with another text for its config, which stays as it is. The copy lies beside it while it loads. */
export async function withDraft<Result>(
  { root, configFile }: SiteLocation,
  text: string,
  use: (draft: OpenSite) => Promise<Result>,
): Promise<Result | Diagnostic> {
  const copy = join(dirname(configFile), `.astro.config.${randomUUID()}${extname(configFile)}`);
  const remove = removeAtExit(copy);
  let draft: OpenSite | Diagnostic;
  try {
    writeFileSync(copy, text);
    draft = await openSite({ root, configFile: copy });
  } catch (error) {
    const problem = `The changed config cannot be tried out (${(error as NodeJS.ErrnoException).code}).`;
    return new Diagnostic(
      { file: configFile },
      problem,
      'Check the permissions of its folder, and the free space.',
    );
  } finally {
    remove();
  }
  if (draft instanceof Diagnostic) return draft;
  try {
    return await use({ ...draft, configFile });
  } finally {
    await draft.close();
  }
}

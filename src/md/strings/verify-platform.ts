import { Diagnostic } from '../../shared/diagnostic.ts';

/** These adapters copy into a function only the files that the build itself has loaded. It runs on Linux x64. */
const HOSTS: Record<string, string> = { '@astrojs/vercel': 'Vercel', '@astrojs/netlify': 'Netlify' };

/** Such as `darwin-arm64`. A binary for Linux also depends on its C library. */
function thisPlatform(): string {
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  const isMusl = process.platform === 'linux' && !header.glibcVersionRuntime;
  return `${process.platform}-${process.arch}${isMusl ? '-musl' : ''}`;
}

/** Sätteri is native code. Stops a build whose server would get the binary of another platform, and so answer 500. */
export function verifyPlatform(adapter: string | undefined, platform?: string): void {
  const host = HOSTS[adapter ?? ''];
  if (!host) return;
  const builtOn = platform ?? thisPlatform();
  if (builtOn === 'linux-x64') return;
  throw new Diagnostic(
    undefined,
    `<Markdown> is rendered on demand, and ${host}'s function would get the Sätteri binary for ${builtOn}, which cannot run there.`,
    `Let ${host} build the site, or build it on Linux x64. Or use \`markdown: { processor: unified() }\` from @astrojs/markdown-remark, which runs anywhere.`,
  );
}

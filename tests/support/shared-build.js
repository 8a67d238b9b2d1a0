import { beforeAll, expect, test } from 'vitest';
import { createSite } from './site.js';

/**
 * One real build for a whole suite. Each `page()` adds a document to the site and a test of what comes out.
 * `at` places the document; by default it is a page of its own.
 */
export function sharedBuild({ files, ...config }) {
  const all = { ...files };
  let count = 0;
  const build = {
    page: (title, source, check, at = `src/pages/page-${++count}.mdx`) => {
      all[at] = source;
      const route = at.replace(/^src\/(?:pages|content\/docs|content)\/|\.\w+$/g, '');
      test(title, () => check(build.site.page(route), build));
    },
  };
  beforeAll(async () => {
    build.site = createSite({ ...config, files: all });
    build.log = await build.site.build();
  });
  return build;
}

export function renders(...labels) {
  return (page) => expect(page.rendered).toEqual(labels);
}

/** The page has just these components, and just their CSS. */
export function only(...labels) {
  return ({ rendered, styled }) => expect({ rendered, styled }).toEqual({ rendered: labels, styled: labels });
}

export function says(text) {
  return (page) => expect(page.text).toBe(text);
}

/** The page has these tags, and its `echo()` components got these props. */
export function gives(shape, ...props) {
  return (page) => expect({ shape: page.shape, props: page.props }).toEqual({ shape, props });
}

import { collection } from './files.js';

// Kits in the form that shadcn/ui gives them: a file for each component, with a function for each part.

function kit(from, names) {
  const parts = Object.entries(names).map(
    ([name, inner]) => `export function ${name}(props: object) { return ${inner}; }`,
  );
  return `import * as React from 'react';\n${from}\n${parts.join('\n')}`;
}
const plain = (path) => `<${path} {...props} />`;
const BUTTON = kit('', { Button: '<button type="button" {...props} />' });

const KITS = {
  radix: {
    button: BUTTON,
    tabs: kit(`import { Tabs as P } from 'radix-ui';`, {
      Tabs: plain('P.Root'),
      TabsList: plain('P.List'),
      TabsTrigger: plain('P.Trigger'),
      TabsContent: plain('P.Content'),
    }),
    accordion: kit(`import { Accordion as P } from 'radix-ui';`, {
      Accordion: '<P.Root type="single" collapsible {...props} />',
      AccordionItem: plain('P.Item'),
      AccordionTrigger: `<P.Header>${plain('P.Trigger')}</P.Header>`,
      AccordionContent: plain('P.Content'),
    }),
    dialog: kit(`import { Dialog as P } from 'radix-ui';`, {
      Dialog: plain('P.Root'),
      DialogTrigger: plain('P.Trigger'),
      DialogTitle: plain('P.Title'),
      DialogContent: `<P.Portal><P.Content aria-describedby={undefined} {...props} /></P.Portal>`,
    }),
    tooltip: kit(`import { Tooltip as P } from 'radix-ui';`, {
      Tooltip: `<P.Provider delayDuration={0}>${plain('P.Root')}</P.Provider>`,
      TooltipTrigger: plain('P.Trigger'),
      TooltipContent: `<P.Portal>${plain('P.Content')}</P.Portal>`,
    }),
  },
  base: {
    button: BUTTON,
    tabs: kit(`import { Tabs as P } from '@base-ui/react/tabs';`, {
      Tabs: plain('P.Root'),
      TabsList: plain('P.List'),
      TabsTrigger: plain('P.Tab'),
      TabsContent: plain('P.Panel'),
    }),
    accordion: kit(`import { Accordion as P } from '@base-ui/react/accordion';`, {
      Accordion: plain('P.Root'),
      AccordionItem: plain('P.Item'),
      AccordionTrigger: `<P.Header>${plain('P.Trigger')}</P.Header>`,
      AccordionContent: plain('P.Panel'),
    }),
    dialog: kit(`import { Dialog as P } from '@base-ui/react/dialog';`, {
      Dialog: plain('P.Root'),
      DialogTrigger: plain('P.Trigger'),
      DialogTitle: plain('P.Title'),
      DialogContent: `<P.Portal>${plain('P.Popup')}</P.Portal>`,
    }),
    tooltip: kit(`import { Tooltip as P } from '@base-ui/react/tooltip';`, {
      Tooltip: `<P.Provider delay={0}>${plain('P.Root')}</P.Provider>`,
      TooltipTrigger: plain('P.Trigger'),
      TooltipContent: `<P.Portal><P.Positioner>${plain('P.Popup')}</P.Positioner></P.Portal>`,
    }),
  },
};

const documentWith = (trigger, root) => `<Tabs defaultValue="npm">
  <TabsList>
    <TabsTrigger value="npm">npm</TabsTrigger>
    <TabsTrigger value="pnpm">pnpm</TabsTrigger>
  </TabsList>
  <TabsContent value="npm">
    First **bold**
  </TabsContent>
  <TabsContent value="pnpm">
    ## Hidden heading

    <Clicker />

    <Counter client:load />

    ![Dot](./dot.png)
  </TabsContent>
</Tabs>

<Accordion>
  <AccordionItem value="a">
    <AccordionTrigger>Question</AccordionTrigger>
    <AccordionContent>An *answer*</AccordionContent>
  </AccordionItem>
</Accordion>

Hover <Tooltip><TooltipTrigger>here</TooltipTrigger><TooltipContent>A \`tip\`</TooltipContent></Tooltip> now.

<Dialog client:only>
  ${trigger}
  <DialogContent>
    <DialogTitle>Title</DialogTitle>

    <Late />
  </DialogContent>
</Dialog>
${root}`;

const AS_CHILD = '<DialogTrigger asChild><Button>Open</Button></DialogTrigger>';
const MEMBERS = `
<Fold.Root>
  <Fold.Trigger>More</Fold.Trigger>
  <Fold.Content>Folded</Fold.Content>
</Fold.Root>`;

/** The posts `radix-md`, `radix-mdx`, `base-md` and `base-mdx`. Each kit is the set of its own posts. */
export function compoundSite(png) {
  const files = {
    ...collection(),
    'src/content/posts/dot.png': png,
    'src/content/posts/radix-md.md': documentWith(AS_CHILD, MEMBERS),
    'src/content/posts/radix-mdx.mdx': documentWith(AS_CHILD, MEMBERS),
    'src/content/posts/base-md.md': documentWith('<DialogTrigger>Open</DialogTrigger>', MEMBERS),
    'src/content/posts/base-mdx.mdx': documentWith(
      '<DialogTrigger render={<Button />}>Open</DialogTrigger>',
      MEMBERS,
    ),
    'src/components/Clicker.astro': `<button class="clicker">Idle</button><style>button { color: rgb(1, 2, 3); }</style>
      <script>document.querySelector('.clicker').onclick = ({ target }) => (target.textContent = 'Clicked');</script>`,
    'src/components/Late.astro': `<u>Waiting</u><script>document.querySelector('u').textContent = 'Script ran';</script>`,
    'src/components/Counter.tsx': `import { useState } from 'react';
      export default function Counter() { const [n, set] = useState(0); return <button onClick={() => set(n + 1)}>Count {n}</button>; }`,
  };
  for (const [name, parts] of Object.entries(KITS)) {
    for (const [file, code] of Object.entries(parts)) files[`src/${name}/${file}.tsx`] = code;
  }
  const sets = Object.keys(KITS).map((name) => ({
    files: `**/${name}-*`,
    imports: [{ [`./src/${name}`]: '*' }],
  }));
  const islands = {
    Tabs: 'client:visible',
    Accordion: 'client:load',
    Tooltip: 'client:load',
    Dialog: 'client:load',
    Fold: 'client:load',
  };
  return {
    files,
    options: {
      markdown: true,
      imports: ['./src/components/*', { 'radix-ui': [['Collapsible', 'Fold']] }],
      sets,
      islands,
    },
  };
}

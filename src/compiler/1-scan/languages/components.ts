import { matchAt, matchEnd } from '../../core/search';
import type { Language } from '../language';
import { MARKDOWN } from './markdown';
import { EMBEDDED_JSON, htmlContent, kindOf } from './markup';
import { markupLanguage, type Tag } from './markup-scanner';
import { GRAPHQL, TOML } from './programming';
import { languageOfSyntax } from './script';
import { YAML } from './yaml';

// The single-file components of frameworks. Letter case counts in them: `<Textarea>` is a component.

const BLOCKS: Record<string, Language> = {
  ...{ json: EMBEDDED_JSON, json5: EMBEDDED_JSON, jsonc: EMBEDDED_JSON, yaml: YAML, yml: YAML, toml: TOML },
  ...{ md: MARKDOWN, markdown: MARKDOWN, graphql: GRAPHQL, gql: GRAPHQL },
};

/** The language of the custom blocks that mostly go without a `lang`. */
const USUAL: Record<string, string> = { i18n: 'json', route: 'json', config: 'json', docs: 'md', graphql: 'graphql' };

const COMPONENT = { site: 'component', loneDirectives: true, contentOf: (tag: Tag) => htmlContent(tag) } as const;

export const VUE = markupLanguage({
  ...COMPONENT,
  braces: 'double',
  contentOf(tag) {
    const kind = tag.templates === 0 && (kindOf(tag) || USUAL[tag.name]);
    return htmlContent(tag) ?? (kind && Object.hasOwn(BLOCKS, kind) ? BLOCKS[kind] : undefined);
  },
});

export const SVELTE = markupLanguage({ ...COMPONENT, braces: 'single', inBraces: 'blocks' });

export const ASTRO = markupLanguage(
  { ...COMPONENT, braces: 'single', inBraces: 'markup' },
  (scanner, text, lexer, result) => {
    const start = matchEnd(/\s*(?:<!--[^]*?-->\s*)?---(?=\s)/y, text, scanner.index, -1);
    const end = start < 0 ? undefined : matchAt(/^---/gm, text, start)?.index;
    if (end !== undefined) {
      scanner.scanTo(start);
      languageOfSyntax('ts').scan(text, { start, end }, lexer, result);
      scanner.index = end;
    }
    scanner.scanTo(text.length);
  },
);

/** The templates of WeChat's, Alipay's and other mini-programs. */
export const MINI_PROGRAM = markupLanguage({
  ...COMPONENT,
  braces: 'double',
  contentOf: ({ name }) =>
    /^(?:wxs|qs|sjs|import-sjs|filter)$/.test(name) ? languageOfSyntax('js', { embedded: true }) : undefined,
});

import type { Dialect, Language } from '../language';
import { type MarkupGrammar, markupLanguage, type Tag } from './markup-scanner';
import { PLAIN } from './plain';
import { languageOfSyntax, scriptLanguage } from './script';
import { CSS, SASS, SCSS, STYLUS } from './styles';

const STYLES: Record<string, Language> = {
  scss: SCSS,
  less: SCSS,
  sass: SASS,
  styl: STYLUS,
  stylus: STYLUS,
};

export const EMBEDDED_JSON = scriptLanguage({ jsx: false, embedded: true });

/** What an element's `lang` or `type` says that it holds. */
export function kindOf({ attributes }: Tag): string {
  return (attributes.get('lang') ?? attributes.get('type') ?? '').toLowerCase().replace(/^\w+\/(?:x-)?/, '');
}

/** The content of HTML's own elements, whose names are given in lower case. */
export function htmlContent(tag: Tag, dialect?: Dialect): Language | 'text' | undefined {
  const { name } = tag;
  if (name === 'textarea') return 'text';
  if (name !== 'style' && name !== 'template' && name !== 'script') return undefined;
  const kind = kindOf(tag);
  if (name === 'style') return Object.hasOwn(STYLES, kind) ? STYLES[kind] : CSS;
  if (name === 'template') return kind === 'pug' || kind === 'jade' ? PLAIN : undefined;
  if (/json$|^importmap$|^speculationrules$/.test(kind)) return EMBEDDED_JSON;
  const syntax = /^(?:u?ts|typescript)$/.test(kind)
    ? 'ts'
    : kind === 'tsx'
      ? kind
      : /^(?:|js|jsx|module|babel|(?:java|ecma)script)$/.test(kind) && 'js';
  if (syntax) return languageOfSyntax(syntax, { embedded: true, dialect });
  return /template|html|handlebars/.test(kind) ? undefined : PLAIN;
}

export const HTML_GRAMMAR: MarkupGrammar = {
  site: 'markup',
  contentOf: (tag) => htmlContent({ ...tag, name: tag.name.toLowerCase() }),
};

export const HTML = markupLanguage(HTML_GRAMMAR);

/** In XML no name is special. A `<script>` or a `<style>` holds code, as in SVG, unless it holds markup. */
export const XML = markupLanguage({
  site: 'markup',
  contentOf(tag, content) {
    if (tag.name !== 'script' && tag.name !== 'style') return undefined;
    const markup = tag.name === 'script' ? /^\s*(?:<!--(?:(?!-->)[^])*-->\s*)*<[A-Za-z]/ : /^\s*<(?:[A-Za-z]|!--)/;
    return markup.test(content()) ? undefined : htmlContent(tag, 'xml');
  },
});

import { cppLanguage } from '@codemirror/lang-cpp';
import { yamlLanguage } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';

import { parseMixed, type SyntaxNode } from '@lezer/common';
import { tags } from '@lezer/highlight';

/** YAML, with the text blocks under `firmware` read as C. */
const scenarioLanguage = yamlLanguage.configure({
  wrap: parseMixed((block, input) => {
    if (block.name !== 'BlockLiteralContent') return null;
    let key: SyntaxNode | null = null;
    for (let node = block.node.parent; node; node = node.parent)
      if (node.name === 'Pair') key = node.getChild('Key');
    return key && input.read(key.from, key.to) === 'firmware' ? { parser: cppLanguage.parser } : null;
  }),
});

const colors = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, color: 'var(--dim)', fontStyle: 'italic' },
    { tag: [tags.keyword, tags.processingInstruction], color: 'var(--code-keyword)' },
    { tag: tags.definition(tags.propertyName), color: 'var(--code-key)' },
    { tag: tags.typeName, color: 'var(--code-type)' },
    {
      tag: [tags.function(tags.variableName), tags.function(tags.definition(tags.variableName))],
      color: 'var(--code-key)',
    },
    { tag: [tags.number, tags.bool, tags.string, tags.character], color: 'var(--code-value)' },
    { tag: [tags.separator, tags.brace, tags.squareBracket], color: 'var(--dim)' },
  ]),
);

export const languages = { scenario: [scenarioLanguage, colors], c: [cppLanguage, colors] };

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const FOLDER = join(import.meta.dirname, '../../bot/wording');

/** Every phrase in the wording's source, under its key in the catalogues. */
export function phrases() {
  const found = new Map<string, { isCounted: boolean; file: string }>();
  for (const file of readdirSync(FOLDER).filter((name) => name.endsWith('.ts'))) {
    const visit = (node: ts.Node) => {
      if (ts.isTaggedTemplateExpression(node) && /(^|\.)[ts]$/.test(node.tag.getText())) {
        const { template } = node;
        const key = ts.isTemplateExpression(template)
          ? template.head.text +
            template.templateSpans.map(({ literal }, at) => `{${at}}${literal.text}`).join('')
          : template.text;
        found.set(key, { isCounted: false, file });
      }
      const many =
        ts.isCallExpression(node) && node.expression.getText() === 'counted' && node.arguments[2];
      if (many && ts.isStringLiteral(many)) found.set(many.text, { isCounted: true, file });
      ts.forEachChild(node, visit);
    };
    visit(
      ts.createSourceFile(
        file,
        readFileSync(join(FOLDER, file), 'utf8'),
        ts.ScriptTarget.Latest,
        true,
      ),
    );
  }
  return found;
}

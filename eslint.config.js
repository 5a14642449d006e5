import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const services = ['bot', 'planner', 'crawler', 'comparator'];

/** `folder` may import itself and `common`, and nothing else of ours. */
function boundary(folder) {
  const others = [...services, 'cli'].filter((other) => other !== folder);
  const pattern = {
    regex: `^(\\.\\./)+(${others.join('|')})/`,
    message: 'A service imports common and never another service. Only cli wires them together.',
  };
  return {
    files: [`${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'data', '.servers'] },
  js.configs.recommended,
  {
    files: ['**/*.{ts,tsx}'],
    extends: [ts.configs.recommended],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
  {
    files: [...services, 'common', 'cli', 'web'].map((folder) => `${folder}/**/*.{ts,tsx}`),
    extends: [ts.configs.strictTypeChecked],
    rules: {
      '@typescript-eslint/consistent-type-assertions': ['error', { assertionStyle: 'never' }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-confusing-void-expression': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    // The type of the catalogue is inferred from its phrases.
    files: ['bot/wording/*.ts'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'off' },
  },
  [...services, 'common'].map(boundary),
  {
    files: ['web/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^(\\.\\./)+(common|cli|${services.join('|')})/`,
              allowTypeImports: true,
              message: 'The web app talks to the API, and takes only its types.',
            },
          ],
        },
      ],
    },
  },
  {
    files: ['common/domain/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^(\\.\\./)+(infra|models|cli|${services.join('|')})/`,
              message: 'The domain is pure: it imports no infrastructure, stored model or service.',
            },
          ],
        },
      ],
    },
  },
);

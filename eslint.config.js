import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The workspaces that each one's source may import. docs/contributing/architecture.md gives the reasons. */
const mayImport = {
  'packages/errors': [],
  'packages/text': ['errors'],
  'packages/schema': ['errors'],
  'packages/tables': ['errors'],
  'packages/linalg': [],
  'packages/expression': ['errors'],
  'packages/optimize': ['linalg'],
  'packages/field': [],
  'packages/mesh': ['errors', 'text', 'expression'],
  'packages/fem': ['errors', 'linalg', 'expression', 'mesh'],
  'packages/problem': [
    'errors',
    'text',
    'tables',
    'schema',
    'field',
    'linalg',
    'expression',
    'mesh',
    'fem',
  ],
  'packages/model': ['errors', 'schema', 'expression'],
  'packages/online': ['errors', 'field', 'linalg', 'expression', 'model'],
  'packages/studies': ['errors', 'linalg', 'expression', 'optimize', 'model'],
  'packages/operations': ['errors', 'text', 'tables', 'field', 'model', 'online', 'studies'],
  'packages/training': [
    'errors',
    'linalg',
    'expression',
    'problem',
    'problem/document',
    'model',
    'online',
    'studies',
    'operations/open-model',
  ],
  'packages/client': [],
  'packages/library': ['errors', 'schema', 'model', 'online', 'operations', 'storage', 'client'],
  'packages/storage': [],
  'packages/jobs': [],
  'packages/catalog': [
    'errors',
    'schema',
    'model',
    'online',
    'storage',
    'jobs',
    'problem/document',
  ],
  'packages/console': [
    'errors',
    'text',
    'tables',
    'model/place',
    'model/rounding',
    'model/units',
    'expression',
    'field',
    'problem',
    'problem/document',
    'model',
    'client',
  ],
  'services/api': [
    'errors',
    'text',
    'schema',
    'field',
    'model',
    'studies',
    'operations',
    'storage',
    'jobs',
    'catalog',
    'problem/document',
  ],
  'services/worker': [
    'errors',
    'problem/document',
    'model',
    'online',
    'operations',
    'training',
    'training/plan',
    'storage',
    'jobs',
    'catalog',
  ],
};

const importDirection = Object.entries(mayImport).map(([folder, allowed]) => ({
  files: [`${folder}/src/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^@ritz/(?!(${allowed.join('|')})$)`,
            message: `${folder} may import only: ${allowed.join(', ') || 'no other workspace'}.`,
          },
          { regex: '^\\.\\./.*/src/', message: 'Import another workspace by its name.' },
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist', 'ritz-data', 'packages/client/generated'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error' },
  },
  {
    files: ['{packages,services}/*/src/**', '{scripts,bench}/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
    },
  },
  importDirection,
);

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { BIN, contentOf, EDITIONS, folderOf, gated, lines, markersIn, markersOf, run } = require('./support');

const angularJson = (folder) =>
  JSON.stringify({
    version: 1,
    cli: { analytics: false },
    projects: {
      app: {
        root: '',
        projectType: 'application',
        architect: {
          build: {
            builder: '@angular/build:application',
            options: {
              browser: `${folder}/main.ts`,
              index: false,
              tsConfig: 'tsconfig.json',
              outputPath: 'dist',
              sourceMap: true,
            },
          },
        },
      },
    },
  });
const projectWith = (folder) =>
  folderOf({
    ...EDITIONS,
    'package.json': '{}',
    'angular.json': angularJson(folder),
    'tsconfig.json': JSON.stringify({
      compilerOptions: { target: 'ES2022', module: 'preserve', skipLibCheck: true, types: [] },
      files: [`${folder}/main.ts`],
    }),
    'src/main.ts': lines(
      "import { Component } from '@angular/core';",
      "import { bootstrapApplication } from '@angular/platform-browser';",
      gated('mscript', (marker) => `console.log('${marker}');`),
      "@Component({ selector: 'app-root', templateUrl: './a.html', styleUrl: './a.css' }) class App {}",
      'bootstrapApplication(App);',
    ),
    'src/a.html': gated('mtemplate', (marker) => `<p>${marker}</p>`, ['<!--', ' -->']),
    'src/a.css': gated('mstyle', (marker) => `p::after { content: "${marker}" }`),
  });

test('Angular builds each edition from the mirror, maps and all', () => {
  const root = projectWith('mirror');
  for (const edition of ['pro', 'free']) {
    run(root, ['node', BIN, 'src', '--out-dir', 'mirror', '--output', 'blank', '--build', edition]);
    run(root, ['ng', 'build']);
    assert.deepEqual(markersIn(contentOf(path.join(root, 'dist'))), markersOf(edition, 'mscript mtemplate mstyle'));
  }
});

test("the esbuild plugin says that Angular's compiler bypasses it", () => {
  const root = projectWith('src');
  const script = lines(
    "const { buildApplication } = require('@angular/build');",
    "const { Architect, createBuilder } = require('@angular-devkit/architect');",
    "const { TestingArchitectHost } = require('@angular-devkit/architect/testing');",
    "const { schema } = require('node:module').createRequire(require.resolve('@angular-devkit/architect'))('@angular-devkit/core');",
    "const hashif = require('babel-plugin-hashif/esbuild');",
    'const host = new TestingArchitectHost(process.cwd(), process.cwd(), { getProjectMetadata: async () => ({ root: "" }) });',
    "host.addBuilder('own:build', createBuilder((options, context) => buildApplication(options, context, { codePlugins: [hashif({ onDiagnostic: ({ message }) => console.log(message) })] })));",
    "host.addTarget({ project: 'app', target: 'build' }, 'own:build', require('./angular.json').projects.app.architect.build.options);",
    "new Architect(host, new schema.CoreSchemaRegistry()).scheduleTarget({ project: 'app', target: 'build' }).then((run) => run.result).then(() => process.exit());",
  );
  assert.match(run(root, ['node', '-e', script]), /another plugin loads it, as Angular's does.*hashif run/);
});

test('tsdown writes declarations of one edition from the mirror', () => {
  const root = folderOf({
    ...EDITIONS,
    'package.json': '{}',
    'tsconfig.json': '{ "include": ["mirror"] }',
    'src/index.ts': gated('mtype', (marker) => `export type Edition = '${marker}';`),
  });
  run(root, ['node', BIN, 'src', '--out-dir', 'mirror']);
  run(root, ['tsdown', 'mirror/index.ts', '--dts']);
  assert.deepEqual(markersIn(contentOf(path.join(root, 'dist'))), ['free-mtype']);
});

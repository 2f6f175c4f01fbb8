import type { Command } from './command';

const BUILD =
  "  --build NAME             use this build of hashif.config; default: HASHIF_BUILD, else the file's `build`";

const DEFINE = '  -D, -m NAME[=value]      define a symbol; the value is JSON where it is JSON, else a string';

const CONFIG = `  --config FILE            read the options from this file, not from the nearest hashif.config.*
  --no-config              read no configuration`;

const FORMAT = `  --format FORMAT          text (default), json, github or sarif
  --json                   short for --format json`;

const STDIN = '  --filename NAME          the name of the text on stdin, which gives its language';

/** The text of `--help` for each command. That of `build`, which has no name on the command line, is also the overview. */
export const HELP: Record<Command, string> = {
  build: `Conditional compilation, written in comments: several builds from one source.

Usage
  hashif init [BUILD…]         set a project up, with a script for each build
  hashif run -- COMMAND…       run any command in a copy of the project that has only one build
  hashif check [paths…]        find the faults of every build
  hashif audit [OUTPUT…]       find code of other builds in what you are about to ship
  hashif retire -D NAME…       take a finished feature flag out of the source
  hashif symbols [paths…]      list the symbols, and the lines that they guard
  hashif lsp --stdio           serve an editor, on TypeScript 7
  hashif help [COMMAND]        explain a command, with examples; so does --help behind it
  hashif [paths…] [options]    apply the directives to files; with no path, from stdin to stdout

Options of the last form
${BUILD}
${DEFINE}
${CONFIG}
${STDIN}
  -o, --out-file FILE      write the one result to FILE
  --out-dir DIR            write the results under DIR, and copy the other files
  -w, --watch              with --out-dir: write each file again when it changes
  --in-place               rewrite the files, with the other builds' code commented out
  --output MODE            strip (default), blank (keeps line numbers) or toggle (comments out; can be undone)
  --source-map             write source maps
  --redact                 keep the removed text out of those maps
  -h, --help               show this text
  -v, --version            show the version

Examples
  hashif src/app.js -D DEBUG -D 'API="v2"'
  hashif src --out-dir dist --build free
  hashif src --in-place -D BROWSER
  cat page.html | hashif --filename page.html -D BETA

Exit code: 0 done, 1 a fault in a source file, 2 a wrong call. More: docs/command.md in the package.
`,

  init: `Sets up the project in this folder for several builds. It writes a hashif.config, and adds a script
build:NAME for each build to package.json. It overwrites nothing, and asks nothing.

Usage
  hashif init [BUILD…] [--dry-run]

The builds are free and pro, unless you name others. Each gets a symbol, which is its name in capitals:
code under \`// #if PRO\` is in the build pro alone. The first build is the default one.

Options
  --dry-run                show what would be written, and change nothing

Examples
  hashif init
  hashif init browser node
  hashif init community enterprise --dry-run

Exit code: 0 done, 2 a wrong call. More: docs/init.md in the package.
`,

  run: `Runs a command in a copy of the project that has only one build. The code of other builds does not
exist there, so no tool can ship it, and no plugin is needed.

Usage
  hashif run [options] -- COMMAND [ARGUMENTS…]

Options
${BUILD}
${DEFINE}
${CONFIG}
  --out PATH               after the command succeeds, replace PATH in the project by what it has
                           written there; may be repeated; default: \`outputs\` in hashif.config
  -w, --watch              keep the copy up to date while the command runs, for a dev server

Examples
  hashif run --build free --out dist -- npm run build
  hashif run --build pro -- npm test
  hashif run --watch -- npm run dev
  hashif run -- sh -c 'npm run lint && npm test'

Exit code: that of the command; 1 a fault in a source file, 2 a wrong call. More: docs/run.md in the package.
`,

  check: `Finds what would break in any build, without building: directives that do not pair, code that does
not parse, and names or imports that a build lacks.

Usage
  hashif check [paths…] [options]

With no path, it checks this folder, or the text that is piped in.

Options
  --types                  also type-check each build, with the project's own TypeScript
  -p, --project FILE       the tsconfig.json for --types; default: the nearest
  --build NAME             check only this build; default: all builds of hashif.config
  --configurations FILE    check these sets of symbols in the place of the builds
${DEFINE}
${CONFIG}
${FORMAT}
${STDIN}

Examples
  hashif check
  hashif check src --types
  hashif check --types --format github

Exit code: 0 no faults, 1 a fault, 2 a wrong call. More: docs/check.md in the package.
`,

  audit: `Searches built files for code that their build should not have. It reports each removed branch or
file as leaked, as verified absent, or as unverified. Build with \`hashif run\`, whose receipt is the proof.

Usage
  hashif audit [OUTPUT…] [options]

With no path, it searches the \`outputs\` of hashif.config. Name the build that the files are meant to be.

Options
${BUILD}
${DEFINE}
${CONFIG}
  --src PATH…              the sources of the build; default: the whole project
  --min-verified PERCENT   fail unless this share of the removed code is verified absent
${FORMAT}

Examples
  hashif audit --build free
  hashif audit dist --build free --min-verified 95
  hashif audit dist --src src -D PRO=false

Exit code: 0 no leak found, 1 a leak or too little verified, 2 a wrong call. More: docs/audit.md in the package.
`,

  retire: `Takes a finished feature flag out of the source for good. It keeps the code for the value that you
give, and deletes the rest, with its directives. Directives about other symbols stay.

Usage
  hashif retire -D NAME[=value]… -U NAME… [paths…] [options]

Options
  -D NAME[=value]          retire the symbol with this value; default: true
  -U NAME                  retire the symbol as never defined
  --dry-run                print a diff, and change nothing
${CONFIG}
${STDIN}

Examples
  hashif retire -D NEW_CHECKOUT src --dry-run
  hashif retire -D OLD_SEARCH=false src

Exit code: 0 done, 1 a file was left as it is, 2 a wrong call. More: docs/retire.md in the package.
`,

  symbols: `Lists each symbol that the directives use, where it is used, and how many lines it guards.

Usage
  hashif symbols [paths…] [options]

Options
  --json                   print the list as JSON
${CONFIG}
${STDIN}

Examples
  hashif symbols src
  hashif symbols src --json

Exit code: 0 done, 1 a fault in a source file, 2 a wrong call. More: docs/check.md in the package.
`,

  lsp: `A language server for editors, in front of the one of the project's TypeScript 7. It shows the errors
of one build, greys the rest, and offers only edits that are right for every build. Your editor starts it.

Usage
  hashif lsp --stdio [options]

Options
  --stdio                  speak on stdin and stdout, which is the only way
  --build NAME             the build to show at first
${CONFIG}

Examples
  hashif lsp --stdio
  hashif lsp --stdio --build pro

On TypeScript 5 and 6, use the plugin babel-plugin-hashif/typescript. More: docs/editors.md in the package.
`,
};

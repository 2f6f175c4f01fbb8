import type { NodePath } from '@babel/core';

/** Makes Babel forget the bindings and references of removed nodes. */
export function recrawl(program: NodePath): void {
  // In older releases of Babel 7, crawling the program adds to the scopes within it without emptying them first.
  program.traverse({
    Scopable({ scope }) {
      scope.bindings = Object.create(null) as typeof scope.bindings;
    },
  });
  program.scope.crawl();
}

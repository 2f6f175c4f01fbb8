import type { ReactNode } from 'react';

export function Licence({ children }: { children: ReactNode }) {
  return (
    <>
      {children}
      <footer>Licensed copy</footer>
    </>
  );
}

import { type ComponentType, Suspense, useState } from 'react';
// #if PRO
import { lazy } from 'react';
import { Licence } from './pro/Licence';
// #endif

const routes: Record<string, ComponentType> = {
  Notes: () => <p>Your notes</p>,
  // #if PRO
  Reports: lazy(() => import('./pro/Reports')),
  // #endif
};

export function App() {
  const [route, setRoute] = useState('Notes');
  const Page = routes[route];
  // #debug
  console.log('debug: showing', route);

  return (
    /* #if PRO */
    <Licence>
      {/* #endif */}
      <main>
        {/* #if PRO */}
        <h1>Notes Pro</h1>
        {/* #else */}
        <h1>Notes Free</h1>
        {/* #endif */}
        {Object.keys(routes).map((name) => (
          <button key={name} onClick={() => setRoute(name)}>
            {name}
          </button>
        ))}
        <Suspense>
          <Page />
        </Suspense>
      </main>
    </Licence>
  );
}

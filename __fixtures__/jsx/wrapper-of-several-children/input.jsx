const app = /* #if A */ <Guard>{/* #endif */}<Head /><Body /></Guard>;

const app = <><Head /><Body /></>;

const name = 'O\'Hara';
const limits = () => ({
  "max": 3
});
start();

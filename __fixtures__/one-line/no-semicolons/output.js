a();
[1].forEach(b);

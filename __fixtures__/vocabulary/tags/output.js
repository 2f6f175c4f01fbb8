b();
url = 'live';
c(); // [OTHER/]

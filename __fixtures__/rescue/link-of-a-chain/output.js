app.listen();

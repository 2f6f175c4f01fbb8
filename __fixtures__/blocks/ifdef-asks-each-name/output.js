falseIsDefined();

important();

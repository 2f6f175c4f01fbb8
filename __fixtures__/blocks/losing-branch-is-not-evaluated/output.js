live();

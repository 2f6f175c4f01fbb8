const projects = require('../support/projects');

module.exports = { ...projects, ...projects.projectsIn(__dirname) };

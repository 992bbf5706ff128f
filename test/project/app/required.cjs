module.exports = { ...require('quern'), ...require('quern/node'), ...require('quern/sql') };

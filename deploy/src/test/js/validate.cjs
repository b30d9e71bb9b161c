// Reads one Kubernetes object as JSON on standard input, and fails if it breaks its schema.
const object = JSON.parse(require("fs").readFileSync(0, "utf8"));
const Model = require(`kubernetes-models/${object.apiVersion}`)[object.kind];
new Model(object).validate();

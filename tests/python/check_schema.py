"""Prints the YAML files that do not fit a JSON Schema. Arguments: the schema, then the files."""

import json
import sys
from pathlib import Path

import fastjsonschema
import yaml

validate = fastjsonschema.compile(json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")))
for name in sys.argv[2:]:
    try:
        for document in yaml.safe_load_all(Path(name).read_text(encoding="utf-8")):
            validate(document)
    except fastjsonschema.JsonSchemaException as fault:
        print(f"{name}: {fault}")

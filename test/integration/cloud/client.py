"""Makes one call with Alibaba's Python client, and prints what its model keeps of the answer.

Arguments: the client's package, the action, and its parameters as JSON.
"""

import importlib
import json
import os
import re
import sys

from alibabacloud_tea_openapi.models import Config

package, action, parameters = sys.argv[1], sys.argv[2], json.loads(sys.argv[3])
models = importlib.import_module(package + ".models")
client = importlib.import_module(package + ".client").Client(
    Config(
        access_key_id=os.environ["ALIBABA_CLOUD_ACCESS_KEY_ID"],
        access_key_secret=os.environ["ALIBABA_CLOUD_ACCESS_KEY_SECRET"],
        region_id=os.environ["ALIBABA_CLOUD_REGION"],
        endpoint=os.environ["ALIBABA_CLOUD_ENDPOINT_HBASE"].split("://")[1],
        protocol="http",
        # Its name for HMAC-SHA1 signing, which pop-core uses.
        signature_algorithm="v2",
    )
)
request = getattr(models, action + "Request")().from_map(parameters)
method = getattr(client, re.sub(r"(?<=[a-z])(?=[A-Z])", "_", action).lower())
print(json.dumps(method(request).body.to_map()))

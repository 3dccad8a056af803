"""Posts a manifest's products one at a time with oda_api, as users do today."""

import json
import os
import sys

from oda_api.gallery_api import GalleryDispatcherAPI

gallery = GalleryDispatcherAPI(url=sys.argv[1])
with open("gallery.yml") as manifest:
    for product in json.load(manifest)["products"]:
        reply = gallery.post_data_product_to_gallery(token=os.environ["ODA_TOKEN"], **product)
        assert "nid" in reply, reply

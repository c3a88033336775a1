"""The pages as a visitor with no browser sees them."""

import html
import re

from fastapi.testclient import TestClient

from probgraph.web.server import create_app
from probgraph.web.service import Limits, Service


class Site:
    def __init__(self, workspace, **limits):
        self.service = Service(workspace, Limits(**limits), offers_sql=True)
        self.client = TestClient(create_app(self.service), base_url="http://localhost")

    def post(self, address, data=None, **more):
        """Follow the redirect that every post must answer with, to the end of any search."""
        answer = self.client.post(address, data=data, follow_redirects=False, **more)
        assert answer.status_code == 303, answer.text
        for job in self.service.jobs.running():
            job.ended.wait()
        return self.get(answer.headers["Location"])

    def get(self, address):
        answer = self.client.get(address)
        main = answer.text.partition("<main>")[2].partition("</main>")[0]
        answer.words = " ".join(html.unescape(re.sub("<[^>]*>", " ", main)).split())
        return answer

    def ask(self, network, **fields):
        return self.post(f"/jobs?network={network}", fields)

    def upload(self, *files, **fields):
        given = [
            ("file", file if isinstance(file, tuple) else (file.name, file.read_bytes()))
            for file in files
        ]
        return self.post("/networks", fields, files=given)

    def read_as_shown(self, table_page):
        return self.post(re.search(r'action="(/drafts/\w+)"', table_page.text)[1])

    def adopt(self, shown):
        return self.post(
            html.unescape(re.search(r'action="(/plans/\d+/adopt[^"]*)', shown.text)[1])
        )

import io
import select
from wsgiref.util import FileWrapper

import pytest
from django.db import connection, connections
from django.http import HttpResponse, StreamingHttpResponse

from tge_site.serving import in_one_piece, trust_a_quiet_connection


def test_a_whole_reply_is_closed_and_sent_at_once_and_a_download_still_streams(monkeypatch):
    closed = []
    monkeypatch.setattr(HttpResponse, "close", lambda response: closed.append(response))
    reply, download = HttpResponse("żółć"), StreamingHttpResponse(iter([b"a"]))
    assert in_one_piece(reply) == ["żółć".encode()]
    assert in_one_piece(download) is download
    file = FileWrapper(io.BytesIO(b"a"))
    assert in_one_piece(file) is file
    assert closed == [reply]


@pytest.mark.django_db(transaction=True)
def test_a_connection_that_the_database_has_ended_is_replaced_before_a_request_uses_it():
    def process_of_a_request():
        connection.close_if_unusable_or_obsolete()
        trust_a_quiet_connection()
        was_trusted = connection.health_check_done
        with connection.cursor() as cursor:
            return was_trusted, cursor.execute("SELECT pg_backend_pid()").fetchone()[0]

    _, first = process_of_a_request()
    assert process_of_a_request() == (True, first)
    other = connections.create_connection("default")
    other.cursor().execute("SELECT pg_terminate_backend(%s)", [first])
    other.close()
    select.select([connection.connection], [], [], 30)
    was_trusted, second = process_of_a_request()
    assert not was_trusted
    assert second != first

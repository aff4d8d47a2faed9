import select

import pytest
from django.db import connection, connections
from django.http import HttpResponse, StreamingHttpResponse

from tge_site.serving import in_one_piece, trust_a_quiet_connection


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


@pytest.mark.django_db(transaction=True)
def test_a_whole_reply_is_handed_over_closed_and_a_stream_is_left_to_the_server():
    whole, stream = HttpResponse("żółć"), StreamingHttpResponse(iter([b"a", b"b"]))
    assert in_one_piece(lambda environ, start: whole)({}, None) == ["żółć".encode()]
    assert whole.closed
    assert list(in_one_piece(lambda environ, start: stream)({}, None)) == [b"a", b"b"]
    assert not stream.closed

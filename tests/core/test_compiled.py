from django.db.models import BigIntegerField, TextField

from core import feed
from core.compiled import Compiled
from core.models import FeedEvent, User
from tests.helpers import make_user


def test_a_compiled_query_is_worded_once_and_read_afresh(db, django_assert_num_queries):
    built = []

    def by_name(name):
        built.append(name)
        return User.objects.filter(username=name, is_active=True).select_related("company")

    query = Compiled(by_name, name=TextField())
    first, second = make_user(), make_user(username="o'hara%s")
    with django_assert_num_queries(1):
        [found] = query.records(name=second.username)
        assert (found, found.company.name) == (second, second.company.name)
    assert query.records(name=first.username) == [first]
    User.objects.filter(pk=first.pk).update(is_active=False)
    assert query.records(name=first.username) == []
    assert len(built) == 1


def test_a_compiled_query_converts_values_as_the_orm_does(db):
    feed.publish("test", {"price": "1.50"}, company=None)
    events = FeedEvent.objects.values_list("data", "at")
    query = Compiled(lambda after: events.filter(pk__gt=after), after=BigIntegerField())
    assert [tuple(row) for row in query.rows(after=0)] == list(events)

from decimal import Decimal

import pytest
from django import forms
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import BLANK_CHOICE_DASH
from django.utils import translation

from core.forms import UNCHOSEN, NumberField, ScanField, StepForm


class Claim(StepForm):
    amount = NumberField()
    kind = forms.ChoiceField(choices=[*BLANK_CHOICE_DASH, ("late", "late")])
    scan = ScanField(required=False)


@pytest.mark.parametrize(("language", "shown"), [("pl", "1234,50"), ("en", "1234.50")])
def test_a_number_is_offered_as_its_reader_writes_it_and_reads_back(language, shown):
    with translation.override(language):
        assert f'value="{shown}"' in str(Claim(user=None, initial={"amount": Decimal("1234.50")}))
        assert NumberField().clean(shown) == Decimal("1234.50")


def test_an_empty_choice_asks_in_words():
    with translation.override("en"):
        assert '<option value="" selected>Choose…</option>' in str(Claim(user=None))


def test_a_form_that_comes_back_keeps_the_typing_and_asks_for_its_file_again():
    files = {"scan": SimpleUploadedFile("<b>.pdf", b"%PDF-1.7")}
    with translation.override("en"):
        page = str(Claim({"amount": "1 234,50"}, files, user=None))

    assert 'value="1 234,50"' in page
    assert "Choose &lt;b&gt;.pdf again" in page


def test_a_choice_with_nothing_in_it_says_so():
    class Empty(Claim):
        def prepare(self):
            self.offer("kind", UNCHOSEN)

    assert "nothing to choose from" in str(Empty(user=None))
    assert "nothing to choose from" not in str(Claim(user=None))

"""What the apps above hear. Each signal is sent inside the transaction that makes the change,
so a receiver that raises a `Refusal` undoes it.
"""

from django.dispatch import Signal

# What a company may trade has changed: ask `selectors.may_trade`. Arguments: company, venue, actor,
# and `at` if the change lies ahead.
standing_changed = Signal()

# An application was filed for the first time. Arguments: application, actor.
application_filed = Signal()

# Załącznik 1 was granted. Arguments: application, membership, actor.
membership_granted = Signal()

# Załącznik 2 was granted, at first or as a change of scope. Arguments: application, admissions
# (all that hold from then on), effective_from, actor.
admission_granted = Signal()

# A question, not an event: each receiver returns lazy messages that name whatever in the
# application's lists of people stands in the way of filing or granting it. Argument: application.
reviewing_people = Signal()

# A question: each receiver returns lazy messages that name what the company still owes or holds,
# and so keeps it from leaving the venue. Arguments: company, venue.
asking_obligations = Signal()

# A question: each receiver returns lazy messages that name the company's overdue payments, which
# are a ground for a call to remedy. Arguments: company, venue.
asking_arrears = Signal()

# A question: each receiver returns the ids of the companies that have an overdue payment.
asking_debtors = Signal()

# An appeal undid the revocation of a membership or of admissions. Arguments: membership,
# revoked_at, actor.
membership_restored = Signal()

from membership.selectors.members import admissions_in_force, may_trade, membership_of, memberships

__all__ = ["admissions_in_force", "may_trade", "membership_of", "memberships"]

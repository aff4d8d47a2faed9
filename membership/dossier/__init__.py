"""What an application must hold: its questions, its attachments, and what is still missing."""

"""Which of a policy's natures a call has."""

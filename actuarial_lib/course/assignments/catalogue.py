"""The exercises of our own book that can be assigned, by their labels."""

from actuarial_lib.course.book import Course

QUESTIONS = Course().questions

"""The exercises that can be assigned, by the labels that they have in the book.

A test holds each to the book: with the book's numbers it must give the chapter's own answer.
"""

from actuarial_lib.course.assignments.bank import (
    life_and_markets,
    losses_and_capital,
    reserves_and_rating,
)

QUESTIONS = {
    question.label: question
    for part in (life_and_markets, losses_and_capital, reserves_and_rating)
    for question in part.QUESTIONS
}

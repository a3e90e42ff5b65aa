#lang racket
(struct base (id))
(struct node base (children))
(define (f value)
  (match value
    [(node id _) (=> skip) (or id (skip))]
    [(list (vector a _) ... last) (list a last)]
    [(hash-table [key (? f)] _ ...) key]))

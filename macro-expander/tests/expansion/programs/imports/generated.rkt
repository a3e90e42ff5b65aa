#lang racket/base
(provide late)
(define late 1)

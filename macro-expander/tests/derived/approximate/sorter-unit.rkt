#lang racket/unit
(require net/tcp-sig "sorter-sig.rkt")
(import (only tcp^ tcp-close))
(export sorter^)
(define (sort! items) (tcp-close items))

#lang racket/base
;; Each loop's last turn would fail, but a run need not get that far, or make the access on it.
(provide (all-defined-out))

(define (sentinel v)
  (let scan ([k 0])
    (cond [(> k (vector-length v)) #f]
          [(eq? (vector-ref v k) 'end) k] ; => beyond-scope
          [else (scan (add1 k))])))

(define (breaks v)
  (for ([k (in-range (add1 (vector-length v)))])
    (define item (vector-ref v k)) ; => beyond-scope
    #:break (not item)
    (display item)))

(define (escapes v)
  (let/ec return
    (for ([k (in-range (add1 (vector-length v)))])
      (unless (vector-ref v k) (return k))))) ; => beyond-scope

(define (calls-back v visit)
  (for ([k (in-range (add1 (vector-length v)))])
    (visit (vector-ref v k)))) ; => beyond-scope

(define (conditional v wanted)
  (for ([k (in-range (add1 (vector-length v)))])
    (when (memv k wanted)
      (vector-set! v k 0)))) ; => beyond-scope

(define (shorter-clause v items)
  (for ([k (in-range (add1 (vector-length v)))] [item (in-list items)])
    (vector-set! v k item))) ; => beyond-scope

(define (may-step-over v)
  (for ([k (in-range 0 (add1 (vector-length v)) 2)])
    (vector-set! v k 0))) ; => beyond-scope

(define (handled v)
  (with-handlers ([exn:fail? void])
    (for ([k (in-range (add1 (vector-length v)))])
      (vector-set! v k 0)))) ; => beyond-scope

(define (exits v)
  (for ([k (in-range (add1 (vector-length v)))])
    (unless (vector-ref v k) (exit)))) ; => beyond-scope

(define (hands-on-a-continuation v table return)
  (for ([k (in-range (add1 (vector-length v)))])
    (hash-ref table (vector-ref v k) return))) ; => beyond-scope

#lang racket/base
;; flags: --checks keys
;; A key lasts through a loop that removes none, and in a table that no unseen code can reach.
(provide total private counted default-port own-keys shared removed-later removed-by-a-closure
         removed-by-an-inner-loop dropped-by-a-turn session-user forget-user!)

(define (total table numbers)
  (hash-set! table 'sum 0)
  (for ([n (in-list numbers)])
    (hash-set! table 'sum (+ n (hash-ref table 'sum))))) ; => proved

(define (private key callback)
  (define table (make-hash))
  (hash-set! table key 0)
  (callback)
  (hash-ref table key)) ; => proved

(define (counted words)
  (define counts (for/fold ([counts (hash 'all 0)]) ([word words]) (hash-set counts word 1)))
  (hash-ref counts 'all)) ; => proved

(define settings (make-hash '((port . 80))))
(define (default-port) (hash-ref settings 'port)) ; => proved

(define (own-keys table)
  (for/list ([key (hash-keys table)]) (hash-ref table key))) ; => proved

;; client: (shared hash-clear!)
(define (shared callback)
  (define table (make-hash '((a . 1))))
  (callback table)
  (hash-ref table 'a)) ; => fails

;; client: (removed-later (make-hash '((a . 1) (b . 2))))
(define (removed-later table)
  (for ([key (hash-keys table)])
    (hash-ref table key) ; => fails
    (hash-clear! table)))

;; client: (removed-by-a-closure (λ (thunk) (thunk)))
(define (removed-by-a-closure callback)
  (define table (make-hash '((a . 1))))
  (callback (λ () (hash-remove! table 'a)))
  (hash-ref table 'a)) ; => fails

;; client: (removed-by-an-inner-loop (make-hash))
(define (removed-by-an-inner-loop table)
  (hash-set! table 'a 1)
  (for ([_ 2])
    (hash-ref table 'a) ; => fails
    (for ([_ 1]) (hash-remove! table 'a))))

;; client: (dropped-by-a-turn '(all))
(define (dropped-by-a-turn words)
  (define counts (for/fold ([counts (hash 'all 0)]) ([word words]) (hash-remove counts word)))
  (hash-ref counts 'all)) ; => fails

(define session (make-hash '((user . "guest"))))
(define (forget-user!) (hash-remove! session 'user))
;; client: (begin (forget-user!) (session-user))
(define (session-user) (hash-ref session 'user)) ; => fails

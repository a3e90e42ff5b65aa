#lang racket/base
;; Makes a program smaller while one of its sites keeps its fault.

(require racket/list
         "tree.rkt")

(provide shrink)

;; Every tree that one step makes of this one: a list loses an item, or gives way to a part or to 0.
(define (simplifications tree)
  (if (and (list? tree) (pair? tree))
      (append (rest tree)
              (append-map (λ (item) (if (list? item) (filter pair? item) '())) (rest tree))
              '(0)
              (with-simpler-item tree))
      '()))

(define (with-simpler-item items)
  (for*/list ([position (length items)]
              [replacement (cons '() (map list (simplifications (list-ref items position))))])
    (append (take items position) replacement (drop items (add1 position)))))

;; `first-faulty` takes programs, and returns the first that still has the fault, or #f.
(define (shrink forms site first-faulty)
  (define candidates
    (sort (filter (λ (forms) (memq site (sites-in forms))) (with-simpler-item forms))
          < #:key size #:cache-keys? #t))
  (define smaller
    (let search ([candidates candidates])
      (define-values (batch later) (split-at candidates (min 40 (length candidates))))
      (and (pair? batch) (or (first-faulty batch) (search later)))))
  (if smaller (shrink smaller site first-faulty) forms))

#lang racket/base
;; What is known of an export. The structs are prefab because they cross phases and namespaces.

(provide (struct-out binding) (struct-out export) (struct-out structure))
(struct binding (module name phase) #:prefab)
;; `kind` is 'value, 'macro or a structure.
(struct export (phase name binding kind) #:prefab)
;; The parts are bindings, or #f where unknown.
(struct structure (constructs? complete? constructor predicate parent accessors mutators)
  #:prefab)

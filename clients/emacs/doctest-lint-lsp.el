;;; doctest-lint-lsp.el --- doctest-language-server as an add-on for lsp-mode  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; (with-eval-after-load 'lsp-mode (require 'doctest-lint-lsp))

;;; Code:

(require 'doctest-lint-connection)

;; The package does not depend on lsp-mode, so this file must compile without it.
(declare-function lsp-register-client "ext:lsp-mode")
(declare-function lsp-stdio-connection "ext:lsp-mode")
(declare-function make-lsp-client "ext:lsp-mode")
(defvar lsp-language-id-configuration)

(with-eval-after-load 'lsp-mode
  (add-to-list 'lsp-language-id-configuration '(rst-mode . "restructuredtext") t)
  (lsp-register-client
   (make-lsp-client
    :server-id 'doctest
    :add-on? t
    :new-connection (lsp-stdio-connection #'doctest-lint--command)
    :initialization-options #'doctest-lint--options
    :major-modes '( js-mode js-ts-mode js2-mode typescript-mode typescript-ts-mode tsx-ts-mode
                    python-mode python-ts-mode markdown-mode gfm-mode rst-mode))))

(provide 'doctest-lint-lsp)
;;; doctest-lint-lsp.el ends here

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
(declare-function lsp-find-workspace "ext:lsp-mode")
(declare-function lsp-get "ext:lsp-protocol")
(declare-function lsp-request-async "ext:lsp-mode")
(defvar lsp--cur-workspace)
(defvar lsp-diagnostics-updated-hook)
(defvar lsp-language-id-configuration)

(defun doctest-lint-lsp--execute (action)
  "Send the command ACTION to our server alone, and do not wait for it.
Left to itself, lsp-mode blocks, and sends it to every server of the buffer."
  (let ((lsp--cur-workspace (lsp-find-workspace 'doctest buffer-file-name)))
    (lsp-request-async "workspace/executeCommand"
                       (list :command (lsp-get action :command) :arguments (lsp-get action :arguments))
                       (lambda (report) (when report (doctest-lint--say (lsp-get report :message))))
                       :mode 'detached)))

(defun doctest-lint-lsp--handlers ()
  "Return the handlers of the server's commands, by name."
  (let ((handlers (make-hash-table :test #'equal)))
    (dolist (command '("doctest.run" "doctest.update" "doctest.fill" "doctest.cancel") handlers)
      (puthash command #'doctest-lint-lsp--execute handlers))))

(defun doctest-lint-lsp--merge-diagnostics ()
  "Hand Flymake the diagnostics of all the buffer's servers.
Left to itself, lsp-mode shows only those of the server that spoke last."
  (when-let* ((report (car (memq 'lsp-diagnostics--flymake-after-diagnostics lsp-diagnostics-updated-hook))))
    (let ((lsp--cur-workspace nil))
      (funcall report))))

(with-eval-after-load 'lsp-mode
  (add-hook 'lsp-diagnostics-updated-hook #'doctest-lint-lsp--merge-diagnostics)
  (add-to-list 'lsp-language-id-configuration '(rst-mode . "restructuredtext") t)
  (lsp-register-client
   (make-lsp-client
    :server-id 'doctest
    :add-on? t
    :new-connection (lsp-stdio-connection #'doctest-lint--command)
    :initialization-options #'doctest-lint--options
    :action-handlers (doctest-lint-lsp--handlers)
    ;; lsp-mode counts characters, but version 8 does not say so, and its edits would go astray after an emoji.
    :custom-capabilities '((general (positionEncodings . ["utf-32"])))
    :major-modes '( js-mode js-ts-mode js2-mode typescript-mode typescript-ts-mode tsx-ts-mode
                    python-mode python-ts-mode markdown-mode markdown-ts-mode gfm-mode rst-mode))))

(provide 'doctest-lint-lsp)
;;; doctest-lint-lsp.el ends here
